import { statSync } from 'node:fs';
import path from 'node:path';
import { aStringOrStrings, checkValue, type Rule } from '../support/rules';
import { commit, followingNavigation } from './delivery';
import { askDocument, type Located, type Path } from './locate';
import { tick } from './navigation';
import type { Operation } from './operation';
import type { SelectOption } from './types';
import { callAgent, callAgentRaw, inWorld, unlessGone } from './world-calls';

const REPLACED = 'the element was replaced just as it was about to be changed';

const anOption: Rule = {
  expected: 'a string, { label }, { value } or { index }',
  accepts: (option) => {
    if (typeof option !== 'object' || option === null) return typeof option === 'string';
    const entries = Object.entries(option);
    const isValid = ([key, value]: [string, unknown]): boolean =>
      key === 'index'
        ? Number.isInteger(value)
        : /^(label|value)$/.test(key) && typeof value === 'string';
    return entries.length > 0 && entries.every(isValid);
  },
};

export async function select(
  op: Operation,
  { frames, query }: Path,
  wanted: SelectOption | SelectOption[],
): Promise<void> {
  op.frameNeed = 'rendered';
  const choices = [wanted].flat();
  for (const choice of choices) checkValue(choice, anOption, 'The option to select');
  for (;;) {
    const { at } = await askDocument(op, frames, (world, wait) =>
      callAgent(op, world, 'prepareSelect', wait, query, choices),
    );
    if (await commit(op, at)) return;
    op.tryAgainAfter(REPLACED);
  }
}

export async function upload(
  op: Operation,
  { frames, query }: Path,
  given: string | string[],
): Promise<void> {
  checkValue(given, aStringOrStrings, 'The files to upload');
  const files = [given].flat().map(existingFile);
  for (;;) {
    const { at } = await askDocument(op, frames, (world, wait) =>
      callAgent(op, world, 'prepareUpload', wait, query, files.length),
    );
    if (await (files.length === 0 ? commit(op, at) : setFiles(op, at, files))) return;
    op.tryAgainAfter(REPLACED);
  }
}

function existingFile(name: string): string {
  const file = path.resolve(name);
  const stats = statSync(file, { throwIfNoEntry: false });
  if (stats?.isFile()) return file;
  if (stats) throw new Error(`${file} is a folder. Give the files in it.`);
  throw new Error(`the file ${file} does not exist. A relative path starts at the working folder.`);
}

function setFiles(op: Operation, at: Located, files: string[]): Promise<boolean> {
  const { world } = at;
  return followingNavigation(op, at, async () => {
    const input = await unlessGone(callAgentRaw(op, world, 'heldElement', [], false));
    const objectId = input?.objectId;
    if (!objectId) return false;
    const set = (): Promise<void> =>
      world.session.send('DOM.setFileInputFiles', { objectId, files });
    await unlessGone(inWorld(op, world, set));
    await tick(op, at.frame);
    return true;
  });
}
