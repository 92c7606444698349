import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '../support/project';

const FENCED_BLOCK =
  /(?:^ *<!-- (?<marker>.*) -->\s*\n)?^(?<indent> *)(?<fence>`{3,})(?<language>\w*).*\n(?<code>[^]*?)^ *\k<fence>$/dgm;

/** Relative to the repository. */
export const PAGES = [
  'README.md',
  ...fs
    .readdirSync(path.join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const read = (page) => fs.readFileSync(path.join(ROOT, page), 'utf8');
const proseOf = (page) => read(page).replace(FENCED_BLOCK, '');

/** The page's fenced blocks, each with the comment above it and the line of its first code. */
export function blocksOf(page) {
  const text = read(page);
  return [...text.matchAll(FENCED_BLOCK)].map(({ groups, indices }) => ({
    marker: groups.marker,
    language: groups.language,
    code: groups.code.replace(new RegExp(`^${groups.indent}`, 'gm'), ''),
    line: text.slice(0, indices.groups.code[0]).split('\n').length,
  }));
}

/** Only the relative ones. */
export function linksOf(page) {
  const withoutCode = proseOf(page).replace(/`[^`\n]*`/g, '');
  const links = [...withoutCode.matchAll(/\]\(([^)\s]+)/g)].map(([, link]) => link);
  return links.filter((link) => !URL.canParse(link));
}

/** The anchors that GitHub gives the page's headings. */
export function anchorsOf(page) {
  return [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}
