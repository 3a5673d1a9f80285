/** How the core tells the user what is going on, without knowing about terminals. */
export interface Reporter {
  note(text: string): void;
  /** `output` is what another program printed. */
  warn(text: string, output?: string): void;
  /** Shows `label` while slow work runs. The work may replace the label. */
  during<T>(label: string, work: (relabel: (label: string) => void) => Promise<T>): Promise<T>;
}
