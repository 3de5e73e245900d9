// `string-width` knows a few rare cases more, but takes tens of milliseconds to load, which every command would pay.
const PLAIN = /^[ -~–→…]*$/;
const INVISIBLE = /^[\p{Mn}\p{Me}\p{Cf}]+$/u;
const EMOJI = /\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u;
/** The blocks that Unicode's East Asian Width calls wide or full-width. */
const WIDE =
  /^[\u1100-\u115f\u2e80-\u303e\u3041-\u4dbf\u4e00-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;

let segmenter: Intl.Segmenter | undefined;

/** The columns that printable text takes in a terminal. */
export function textWidth(text: string): number {
  if (PLAIN.test(text)) return text.length;
  let width = 0;
  for (const { segment } of (segmenter ??= new Intl.Segmenter()).segment(text)) {
    if (!INVISIBLE.test(segment)) width += WIDE.test(segment) || EMOJI.test(segment) ? 2 : 1;
  }
  return width;
}
