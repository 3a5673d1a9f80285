/**
 * - `correction`: something was wrong. `review`: what reviewers write. `reply`: "after", "according to", "apply".
 * - `announce`: new work. `wip`: unfinished. `chore`: too general to name a change. `filler`: grammar.
 */
export const ROLES = ["filler", "chore", "reply", "review", "announce", "wip", "correction"] as const;
export type Role = (typeof ROLES)[number];

/** Words are parted by spaces, and Latin ones are written without accents. A final `*` stands for a short ending. */
export interface HumanLanguage extends Record<Role, string> {
  script: "latin" | "cyrillic" | "han" | "hangul";
  /** "Review after", not "after review". */
  postpositions?: true;
  /** What is left of an article before a vowel, as in "l'erreur". Words arrive without the apostrophe. */
  elision?: RegExp;
}

export const LANGUAGES: Record<string, HumanLanguage> = {
  spanish: {
    script: "latin",
    correction:
      "correcci* corrig* correg* arregl* repara reparar reparado reparacion solucion* errata* tipograf* ortograf* olvid* faltaba* ups formate*",
    review: "revision revisiones revisor* comentario* sugerencia* observacion*",
    reply: "tras despues segun aplic* atend* atiend*",
    announce: "agreg* anad* implementa* crea crear creado creacion",
    wip: "progreso borrador provisional",
    chore:
      "ajust* cambi* actualiz* mejor* limpi* elimin* error errores fallo* prueba* codigo archivo* cosas detalle* formato estilo trabajo",
    filler:
      "el la los las un una unos unas de del en y a al por para con se mas otro otra otros varios varias pequen* menor*",
  },
  portuguese: {
    script: "latin",
    correction: "correcao correcoes corrig* consert* arrum* digitacao ortograf* esquec* faltou faltando formatacao",
    review: "revisao revisoes revisor* comentario* sugest* apontamento*",
    reply: "apos depois conforme aplic* atend*",
    announce: "adicion* implementa* cria criar criado criando criacao",
    wip: "andamento progresso rascunho",
    chore:
      "ajust* altera alterar alterad* alterac* alterando mudanc* atualiz* melhor* limp* erro erros falha* teste* codigo arquivo* coisas detalhe* estilo trabalho",
    filler:
      "o a os as um uma de do da dos das no na nos nas em e ao por para com mais outro outra alguns algumas pequen* menor*",
  },
  french: {
    elision: /^[ld](?=[aeiou])/,
    script: "latin",
    correction:
      "corrig* correctif* repare reparer reparation coquille* faute* frappe orthograph* oubli* oups formatage",
    review: "revue* relecture* retours retour commentaire* remarque*",
    reply: "apres suite selon appliqu* prise",
    announce: "ajout* cree creer",
    wip: "cours brouillon provisoire",
    chore:
      "ajust* modif* changement* mise jour maj amelior* nettoy* supprim* erreur* bogue* fichier* truc* compte travail forme",
    filler:
      "le la les un une de du des en et a au aux dans pour sur avec encore autre* quelques petit* mineur* divers*",
  },
  german: {
    script: "latin",
    correction:
      "korrektur* korrigier* behoben beheb* gefixt reparier* tippfehler* schreibfehler* rechtschreib* fehlerbehebung* vergessen formatier* nachbesser*",
    review: "anmerkung* kommentar* vorschlag* vorschlaege ruckmeldung*",
    reply: "nach gemass laut eingearbeitet einarbeiten umgesetzt",
    announce: "hinzu* fuge implementier* erstell* eingefuhrt",
    wip: "zwischenstand entwurf arbeit unfertig",
    chore:
      "anpass* angepasst ander* aender* geandert geaendert aktualisier* verbesser* aufgeraumt aufgeraeumt aufraum* entfern* fehler* datei* kleinigkeit* kleinkram",
    filler:
      "der die das den dem des ein eine einen einer im in und von vom zu zum zur fur fuer mit aus bei noch weitere* klein* einige",
  },
  italian: {
    elision: /^(l|un|dell|nell)(?=[aeiou])/,
    script: "latin",
    correction:
      "correzion* corrett* corregg* sistemat* risolt* refuso refusi battitura ortograf* dimentic* formattazione",
    review: "revisione revisioni commenti commento suggeriment* osservazion*",
    reply: "dopo secondo applicat* applica recepit*",
    announce: "aggiun* implementa* crea creato creata",
    wip: "corso bozza provvisorio",
    chore: "modific* aggiorn* miglior* pulizia rimoss* rimuov* errore errori codice cose ritocc* lavor*",
    filler:
      "il lo la i gli le un uno una di del della dei delle nel nella in e a al per con da altri altre alcuni alcune vari varie piccol* minor*",
  },
  polish: {
    script: "latin",
    correction: "popraw* napraw* literow* zapomnia* brakujac* formatowani*",
    review: "uwag* recenzj* komentarz* sugesti* przegladzie",
    reply: "po wedlug zgodnie uwzgledni*",
    announce: "doda* zaimplement* implementacj* utworz*",
    wip: "toku trakcie robocz* szkic",
    chore: "zmian* zmien* aktualiz* porzadk* usun* blad bled* testy testow kod kodu plik* praca prace",
    filler: "w we z ze na do i dla od o oraz jeszcze kolejn* kilka drobn* male mala maly",
  },
  turkish: {
    script: "latin",
    postpositions: true,
    correction: "duzelt* duzeltmeler* duzeltildi* gideril* onar* yazim imla unutul* eksik bicimlendir*",
    review: "incelem* yorum* oneri* bildirim*",
    reply: "sonra* gore uygulan*",
    announce: "ekle* olustur*",
    wip: "taslak ediyor",
    chore: "degisik* degistir* guncelle* duzenle* iyilestir* temiz* kaldir* hata* testler* kod kodu dosya* devam",
    filler: "bir ve ile icin bu daha bazi kucuk ufak yapildi edildi geri",
  },
  indonesian: {
    script: "latin",
    correction: "perbaik* memperbaiki diperbaiki betulkan koreksi salah kesalahan ketik ejaan lupa",
    review: "ulasan tinjauan masukan saran komentar",
    reply: "setelah sesuai berdasarkan terapkan",
    announce: "tambah* menambah* penambahan membuat implementasi*",
    wip: "sementara draf pengerjaan",
    chore: "ubah* mengubah perubahan perbarui pembaruan penyesuaian rapikan hapus menghapus revisi kode berkas tes",
    filler: "di ke dari dan yang untuk pada dengan dalam ini lagi beberapa kecil sedikit",
  },
  vietnamese: {
    script: "latin",
    correction: "sua quen",
    review: "gop xet",
    reply: "theo sau",
    announce: "them tao",
    wip: "nhap",
    chore: "loi chinh ta cap nhat thay doi don dep xoa dinh dang nhan",
    filler: "cac nhung mot cua cho trong va voi khi lai nho vai so y",
  },
  russian: {
    script: "cyrillic",
    correction:
      "исправ* исправлени* поправ* правк* правок почин* фикс фиксы пофикс* опечат* забыл* забыт* упс форматирован* линт*",
    review: "ревью замечан* комментари* коммент*",
    reply: "после по согласно учел учтен* учла",
    announce: "добав* реализ* созда*",
    wip: "черновик* процессе промежуточн*",
    chore:
      "измен* обнов* доработ* улучш* чистк* удал* убра* ошиб* баг баги тест* код кода коде файл* мелочи сборк* коммит* работа",
    filler: "в во на и с со из для к от о еще пара несколько мелк* небольш* немного снова лишн*",
  },
  ukrainian: {
    script: "cyrillic",
    correction: "виправ* виправлен* правк* полагод* фікс одрук* друкарськ* забув забула форматуван* лінт*",
    review: "ревю зауважен* коментар*",
    reply: "після згідно врахов* врахув*",
    announce: "дода* реаліз* створ*",
    wip: "чернетк* процесі проміжн*",
    chore: "змін* онов* покращ* очищ* видал* прибра* помил* баг тест* код коду коді файл* дрібниці робота",
    filler: "в у на і й та з із для до від ще кілька дрібн* невелик* трохи знову зайв*",
  },
  chinese: {
    script: "han",
    correction:
      "修复 修復 修正 纠正 更正 改正 错别字 錯別字 错字 錯字 笔误 筆誤 拼写 拼寫 遗漏 遺漏 漏掉 忘记 忘了 格式化 手误",
    review: "评审 評審 审查 審查 审核 意见 意見 建议 建議 反馈 回饋 评论",
    reply: "根据 根據 按照 按 依照 采纳 处理 處理",
    announce: "添加 增加 新增 实现 實現 實作 创建 建立 支持 引入 重构",
    wip: "暂存 暫存 草稿 未完成 进行中 进度 开发中",
    chore:
      "修改 更新 调整 調整 优化 優化 改动 改 清理 整理 删除 刪除 完善 问题 問題 错误 錯誤 测试 測試 代码 代碼 程式碼 文件 格式 提交 保存 细节 编译 注释 临时",
    filler: "的 了 一些 一个 一下 一点 一处 几个 个 些 小 和 与 在 中 再 再次 后 後 继续 部分 进行",
  },
  japanese: {
    script: "han",
    postpositions: true,
    correction: "修正 訂正 直し 直す 誤字 脱字 誤記 タイポ ミス 漏れ 忘れ フォーマット 整形 リント",
    review: "レビュー 指摘 コメント フィードバック",
    reply: "対応 反映 受け",
    announce: "追加 実装 作成 導入",
    wip: "作業中 途中 仮 下書き",
    chore:
      "変更 更新 調整 改善 整理 削除 バグ 不具合 エラー テスト コード ファイル 作業 コミット 保存 事項 ビルド 一時",
    filler:
      "の を に は が と で も へ て た し する した して ます ました しました から など 微 軽微 な 細かい 少し 再 再度 不要 後",
  },
  korean: {
    script: "hangul",
    postpositions: true,
    correction: "수정 고침 정정 오타 오탈자 누락 실수 포맷 포맷팅 린트 해결",
    review: "리뷰 피드백 코멘트 의견 지적",
    reply: "반영 적용 따라 후",
    announce: "추가 구현 생성 도입",
    wip: "작업중 진행중 초안 중간",
    chore: "변경 업데이트 개선 정리 삭제 제거 버그 오류 에러 테스트 코드 파일 작업 커밋 저장 사항 빌드 임시",
    filler:
      "을 를 이 가 은 는 의 에 에서 로 으로 및 함 됨 한 된 했음 합니다 했습니다 하기 중 일부 사소한 작은 다시 기타",
  },
};
