import { EventEmitter } from 'node:events';
import type { ProtocolMapping } from 'devtools-protocol/types/protocol-mapping';
import type { Transport } from './transport';

type Commands = ProtocolMapping.Commands;
type Events = ProtocolMapping.Events;

export const TARGET_CLOSED = 'The tab was closed';

/** Chrome answered a command with an error. */
export class ProtocolError extends Error {
  override name = 'ProtocolError';
}

/** The command's tab, frame or Chrome went away before it answered. */
export class SessionClosedError extends Error {
  override name = 'SessionClosedError';
}

interface Message {
  id?: number;
  sessionId?: string;
  method?: string;
  params?: unknown;
  result?: unknown;
  error?: { message: string; data?: string };
}

interface PendingCommand {
  method: string;
  session: Session;
  resolve(result: unknown): void;
  reject(error: Error): void;
}

/** The commands and events of one target: the browser, a tab or a cross-site frame. */
export class Session {
  /** Why it takes no more commands. */
  closedBecause: string | undefined;
  private readonly events = new EventEmitter().setMaxListeners(0);

  constructor(
    readonly connection: Connection,
    readonly id: string | undefined,
    readonly parent: Session | undefined,
  ) {}

  send<Method extends keyof Commands>(
    method: Method,
    ...params: Commands[Method]['paramsType']
  ): Promise<Commands[Method]['returnType']> {
    return this.connection.send(this, method, params[0]) as Promise<Commands[Method]['returnType']>;
  }

  /** For a command whose failure changes nothing, such as one to a target that may be gone. */
  sendAndForget<Method extends keyof Commands>(
    method: Method,
    ...params: Commands[Method]['paramsType']
  ): void {
    this.send(method, ...params).catch(() => {});
  }

  /** Returns the way to stop listening. */
  on<Name extends keyof Events>(
    name: Name,
    listener: (event: Events[Name][0]) => void,
  ): () => void {
    this.events.on(name, listener);
    return () => this.events.off(name, listener);
  }

  onClose(listener: (reason: string) => void): () => void {
    this.events.once('close', listener);
    return () => this.events.off('close', listener);
  }

  dispatch(name: string, event: unknown): void {
    this.events.emit(name, event);
  }
}

/** One link to a Chrome, shared by all its sessions. */
export class Connection {
  readonly browser = new Session(this, undefined, undefined);
  private readonly sessions = new Map<string | undefined, Session>([[undefined, this.browser]]);
  private readonly pending = new Map<number, PendingCommand>();
  private lastId = 0;

  constructor(private readonly transport: Transport) {
    transport.onMessage = (text) => this.receive(JSON.parse(text) as Message);
    transport.onClose = () => this.close('Chrome crashed, was killed or closed the connection');
    transport.keepAlive(false);
  }

  session(id: string): Session | undefined {
    return this.sessions.get(id);
  }

  send(session: Session, method: string, params: unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (session.closedBecause) return reject(closedError(method, session.closedBecause));
      const id = ++this.lastId;
      const text = JSON.stringify({ id, method, params, sessionId: session.id });
      this.pending.set(id, { method, session, resolve, reject });
      this.transport.keepAlive(true);
      this.transport.send(text);
    });
  }

  close(reason: string): void {
    this.closeSession(this.browser, reason);
    this.transport.close();
  }

  /** Fails the session's unanswered commands, and those of the sessions under it. */
  closeSession(session: Session, reason: string): void {
    if (session.closedBecause) return;
    session.closedBecause = reason;
    this.sessions.delete(session.id);
    for (const child of this.sessions.values()) {
      if (child.parent === session) this.closeSession(child, reason);
    }
    for (const [id, command] of this.pending) {
      if (command.session === session) this.take(id)?.reject(closedError(command.method, reason));
    }
    session.dispatch('close', reason);
  }

  private take(id: number): PendingCommand | undefined {
    const command = this.pending.get(id);
    this.pending.delete(id);
    if (this.pending.size === 0) this.transport.keepAlive(false);
    return command;
  }

  private receive({ id, sessionId, method, params, result, error }: Message): void {
    if (id !== undefined) {
      const command = this.take(id);
      if (!error) return command?.resolve(result);
      const detail = error.data ? ` (${error.data})` : '';
      return command?.reject(new ProtocolError(`${command.method}: ${error.message}${detail}`));
    }
    const session = this.sessions.get(sessionId);
    if (!session || !method) return;
    if (method === 'Target.attachedToTarget') {
      const childId = (params as { sessionId: string }).sessionId;
      this.sessions.set(childId, new Session(this, childId, session));
    } else if (method === 'Target.detachedFromTarget') {
      const child = this.sessions.get((params as { sessionId: string }).sessionId);
      if (child) this.closeSession(child, TARGET_CLOSED);
    }
    session.dispatch(method, params);
  }
}

function closedError(method: string, reason: string): SessionClosedError {
  return new SessionClosedError(`${reason} (during ${method}).`);
}
