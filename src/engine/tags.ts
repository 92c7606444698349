import { gather, type PlacedTest } from './plan';

const TAG_IN_TITLE = /(?<=^|\s)@([a-zA-Z][\w-]*)/g;

export function normalizeTag(tag: string): string {
  return tag
    .replace(/^[\s@]+/, '')
    .trimEnd()
    .toLowerCase();
}

/** Reads tags as people give them: in lists, with commas, with or without `@`. */
export function parseTags(lists: string | readonly string[]): string[] {
  const tags = [lists].flat().flatMap((list) => list.split(','));
  return [...new Set(tags.map(normalizeTag).filter(Boolean))];
}

export function tagsInTitle(title: string): string[] {
  if (!title.includes('@')) return [];
  return Array.from(title.matchAll(TAG_IN_TITLE), ([word]) => word);
}

/** A test's own tags, those of its groups, and the `@words` in their titles. */
export function tagsOf({ test, groups }: PlacedTest): string[] {
  const tags = gather([...groups, test], (node) => [
    ...(node.tags ?? []),
    ...tagsInTitle(node.title),
  ]);
  return tags.length > 0 ? parseTags(tags) : tags;
}
