export type Side = 'expected' | 'received';

export interface MessageLine {
  text: string;
  /** Which side of a comparison the line shows, if either. */
  side?: Side;
}

const JEST_LEGEND = /^\s*- (?:Expected|Snapshot)\b/;
const NODE_ASSERT_LEGEND = /^\+ actual - expected$/;
const LABELLED_VALUE = /^\s*(Expected|Received)(?: [\w ]{1,30})?:/;
/** Lists may follow these, and their dashes are not part of the diff. */
const END_OF_DIFF = /^(?:Call log|Caused by):/;

/** Finds the comparison in a plain message. A dash counts only below a diff's legend. */
export function splitMessage(message: string): MessageLine[] {
  let isInDiff = false;
  return message.split(/\r?\n/).map((text): MessageLine => {
    if (NODE_ASSERT_LEGEND.test(text)) {
      isInDiff = true;
      return { text };
    }
    if (JEST_LEGEND.test(text)) isInDiff = true;
    else if (END_OF_DIFF.test(text)) isInDiff = false;
    return { text, side: isInDiff ? sideBySign(text) : sideByLabel(text) };
  });
}

function sideBySign(text: string): Side | undefined {
  if (text.startsWith('-')) return 'expected';
  return text.startsWith('+') ? 'received' : undefined;
}

function sideByLabel(text: string): Side | undefined {
  const label = LABELLED_VALUE.exec(text)?.[1];
  if (!label) return undefined;
  return label === 'Expected' ? 'expected' : 'received';
}
