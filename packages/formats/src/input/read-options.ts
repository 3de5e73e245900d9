export interface ReadOptions {
  /** Told of anything that was passed over, such as a column that is not understood. */
  onWarning?: (message: string) => void;
  /** The code page of text that is not Unicode, such as `windows-1251`. Default `windows-1252`, with a warning. */
  encoding?: string;
}
