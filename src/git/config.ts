import type { Git } from "./git.ts";

export type ConfigEntry = readonly [key: string, value: string];

/** Git's configuration as the user's work tree sees it, read once. */
export class Config {
  readonly entries: readonly ConfigEntry[];

  private constructor(entries: ConfigEntry[]) {
    this.entries = entries;
  }

  static async read(git: Git): Promise<Config> {
    const entries = (await git.fields(["config", "--list", "-z"])).map((field): ConfigEntry => {
      const end = field.indexOf("\n");
      return end < 0 ? [field, "true"] : [field.slice(0, end), field.slice(end + 1)];
    });
    return new Config(entries);
  }

  all(key: string): string[] {
    // Only a subsection, such as a branch name, is case-sensitive.
    const wanted = key.replace(/^[^.]+|[^.]+$/g, (part) => part.toLowerCase());
    return this.entries.filter(([name]) => name === wanted).map(([, value]) => value);
  }

  get(key: string): string | undefined {
    return this.all(key).at(-1);
  }

  flag(key: string): boolean | undefined {
    const value = this.get(key);
    return value === undefined ? undefined : !/^(false|no|off|0|)$/i.test(value);
  }

  get remotes(): string[] {
    return [...new Set(this.entries.flatMap(([key]) => /^remote\.(.+)\.url$/.exec(key)?.[1] ?? []))];
  }
}
