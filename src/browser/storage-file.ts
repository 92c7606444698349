import { readFileSync } from 'node:fs';
import path from 'node:path';
import { decodeText } from '../support/decode-text';
import { replaceFile } from '../support/replace-file';
import type { StorageState } from './types';

/** Goes up when a reader of older files would misread a new one. */
export const STORAGE_VERSION = 1;

/** It holds sessions, so only its owner may read it. */
export function writeStorageState(file: string, state: StorageState): void {
  replaceFile(path.resolve(file), `${JSON.stringify(state, undefined, 2)}\n`, 0o600);
}

/** No error quotes the content, which is secret. */
export function readStorageState(source: string | StorageState): StorageState {
  const subject =
    typeof source === 'string' ? `The storage state ${path.resolve(source)}` : 'The storage state';
  const refuse = (problem: string): Error => new Error(`${subject} ${problem}`);
  const damaged = (what: string): Error =>
    refuse(`is damaged: ${what}. Save it again with storageState({ path }).`);
  let state: Partial<StorageState> | null;
  try {
    state =
      typeof source === 'string'
        ? (JSON.parse(decodeText(readFileSync(source))) as StorageState)
        : source;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT')
      throw refuse('does not exist. Save it first with storageState({ path }).');
    throw code ? refuse(`cannot be read (${code}).`) : damaged('it is not JSON');
  }
  const { version = STORAGE_VERSION, cookies, origins = [] } = state ?? {};
  if (version > STORAGE_VERSION)
    throw refuse(`has format ${version}, from a newer CSTesting. Upgrade, or save it again.`);
  if (!isListOf(cookies, 'name', 'value', 'domain'))
    throw damaged('its cookies are not a list of { name, value, domain }');
  if (cookies.some(({ expires = -1 }) => typeof expires !== 'number')) {
    throw damaged("a cookie's expires is not a number");
  }
  const isOrigin = ({ origin, localStorage }: StorageState['origins'][number]): boolean =>
    /^https?:\/\//.test(origin) && URL.canParse(origin) && isListOf(localStorage, 'name', 'value');
  if (!isListOf(origins, 'origin') || !origins.every(isOrigin))
    throw damaged('its origins are not a list of { origin, localStorage }');
  return { version: STORAGE_VERSION, cookies, origins };
}

function isListOf<Item extends object>(
  list: Item[] | undefined,
  ...texts: (keyof Item)[]
): list is Item[] {
  return (
    Array.isArray(list) &&
    list.every((item) => texts.every((key) => typeof item?.[key] === 'string'))
  );
}
