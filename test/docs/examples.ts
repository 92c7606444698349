// Turns a page's code blocks into files, by the conventions at the top of examples.test.ts.
import { createRequire } from 'node:module';
import path from 'node:path';
import { blocksOf } from './markdown';

const EXPORTS = Object.keys(createRequire(import.meta.url)('cstesting'));
const MARKER = /^(?:fails|types only|file: (\S+)|prettier-ignore)$/;
const IMPORT = /^import |\brequire\(/m;
const TOP_LEVEL_AWAIT = /^(?:(?:const|let) .* = )?await /m;

/** Each page has a folder. A line of code has the same number in its file as on its page. */
export function examplesOf(page, { shopUrl, serve }) {
  const folder = path.basename(page, '.md');
  const blocks = blocksOf(page).map((block) => ({
    ...block,
    code: block.code.replaceAll('http://localhost:3000', shopUrl),
  }));
  return blocks.flatMap((block, index) => {
    const { marker, language, code, line } = block;
    const place = `${page}:${line}`;
    if (marker && !MARKER.test(marker)) throw new Error(`${place}: unknown marker "${marker}".`);
    const savedAs = MARKER.exec(marker)?.[1];

    const [before, after] = [blocks[index - 1], blocks[index + 1]];
    const expectations = {
      isRun: marker !== 'types only',
      mustFail: marker === 'fails',
      expectedError: after?.language === 'text' ? after.code.trim() : undefined,
    };

    if (language === 'conf') {
      const file = `${folder}/${savedAs ?? `line-${line}.conf`}`;
      return { place, file, source: `# ${place}${'\n'.repeat(line - 1)}${code}`, ...expectations };
    }
    if (language !== 'ts' && language !== 'js') {
      if (savedAs?.endsWith('.html')) serve(code, `/${folder}/${savedAs}`);
      return savedAs ? [{ place, file: `${folder}/${savedAs}`, source: code }] : [];
    }

    const hasOwnPage = before?.language === 'html' && !before.marker?.startsWith('file:');
    const startUrl = hasOwnPage ? serve(before.code, `/${folder}/line-${before.line}.html`) : '/';
    const isWholeFile = savedAs !== undefined || IMPORT.test(code);
    const extension = isWholeFile ? `${TOP_LEVEL_AWAIT.test(code) ? 'm' : ''}${language}` : 'ts';
    const file = `${folder}/${savedAs ?? `line-${line}.${extension}`}`;
    const placed = `// ${place}${'\n'.repeat(line - 1)}${code}`;
    return {
      place,
      file,
      source: isWholeFile ? announcingItsEnd(placed, file) : asTest(placed, startUrl),
      ...expectations,
    };
  });
}

/** A file with no tests leaves no other sign that it ran. */
function announcingItsEnd(code, file) {
  return `${code}console.log('@', ${JSON.stringify(file)});\n`;
}

function asTest(code, startUrl) {
  // One line, to keep the line numbers.
  const opening = [
    `import { ${EXPORTS.join(', ')} } from 'cstesting';`,
    'export class Example extends CSTestingTestBase { @CSTest async runs() {',
    `const { browser } = this; await browser.goto(${JSON.stringify(startUrl)});`,
  ];
  return `${opening.join(' ')} ${code}} }\n`;
}
