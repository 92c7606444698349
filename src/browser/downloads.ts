import { existsSync } from 'node:fs';
import { copyFile, mkdir } from 'node:fs/promises';
import path from 'node:path';
import type { Session } from '../cdp/connection';
import { removeProfile, temporaryPath } from '../chrome/profile';
import { startCall } from '../engine/call';
import type { Operation } from './operation';
import type { Download } from './types';

interface Transfer {
  filename: string;
  guid: string;
  state: 'inProgress' | 'completed' | 'canceled';
  isClaimed?: boolean;
}

/** A browser's downloads. They go to a folder of its own, which lasts as long as it does. */
export class Downloads {
  readonly transfers: Transfer[] = [];
  /** The ones before this index are not new any more. */
  firstNew = 0;
  // Chrome makes it at the first download.
  private readonly folder = temporaryPath();
  private readonly removeFolder = (): void => removeProfile(this.folder);
  private readonly listeners: (() => void)[];

  constructor(
    browser: Session,
    browserContextId: string | undefined,
    context: { hasFrame(id: string): boolean; changed(): void },
  ) {
    this.listeners = [
      browser.on('Browser.downloadWillBegin', ({ frameId, guid, suggestedFilename }) => {
        if (!context.hasFrame(frameId)) return;
        if (this.transfers.length === 0) process.once('exit', this.removeFolder);
        this.transfers.push({ guid, filename: safeName(suggestedFilename), state: 'inProgress' });
        context.changed();
      }),
      browser.on('Browser.downloadProgress', ({ guid, state }) => {
        const transfer = this.transfers.find((candidate) => candidate.guid === guid);
        if (!transfer) return;
        transfer.state = state;
        context.changed();
      }),
    ];
    // Files are named by their id, so no name that a page chooses is ever part of a path.
    const behavior = {
      behavior: 'allowAndName',
      downloadPath: this.folder,
      eventsEnabled: true,
    } as const;
    browser.sendAndForget('Browser.setDownloadBehavior', { ...behavior, browserContextId });
  }

  /** The download that the last action began, or else the next one, once it is complete. */
  async waitForOne(op: Operation): Promise<Download> {
    const { firstNew } = this;
    let transfer: Transfer | undefined;
    const hasEnded = (): boolean => {
      transfer ??= this.transfers.slice(firstNew).find(({ isClaimed }) => !isClaimed);
      if (transfer) transfer.isClaimed = true;
      return transfer !== undefined && transfer.state !== 'inProgress';
    };
    const describe = (): string =>
      transfer ? `${transfer.filename} has not finished arriving` : 'no download has begun';
    await op.until(hasEnded, describe, 'browser');
    const { filename, guid, state } = transfer as Transfer;
    if (state === 'canceled')
      throw new Error(`the download of ${filename} failed or was cancelled.`);
    const file = path.join(this.folder, guid);
    const saveAs = (target: string): Promise<void> =>
      startCall({ title: `saveAs ${target}`, kind: 'browser' }, () => copy(file, target));
    return { filename, path: file, saveAs };
  }

  dispose(): void {
    for (const stopListening of this.listeners) stopListening();
    process.off('exit', this.removeFolder);
    this.removeFolder();
  }
}

async function copy(file: string, target: string): Promise<void> {
  if (!existsSync(file)) {
    throw new Error(
      'The download is not on this machine: its browser is closed, or its Chrome runs elsewhere.',
    );
  }
  await mkdir(path.dirname(path.resolve(target)), { recursive: true });
  await copyFile(file, target);
}

/** Tests join it to a folder, so it must not be able to leave one. */
function safeName(suggested: string): string {
  const name = suggested.replace(/[\\/:]/g, '_');
  return /^\.*$/.test(name) ? 'download' : name;
}
