export interface TaskReport {
  readonly name: string;
  readonly status: 'NEW' | 'STARTED' | 'SKIPPED' | 'DONE';
  readonly progress?: number;
  readonly startedAt?: number;
  readonly elapsedMs?: number;
  readonly tasks: readonly TaskReport[];
  readonly attributes: readonly { readonly name: string; readonly value: string }[];
}

/** A unit of work whose progress a client can follow. */
export class Task {
  readonly #tasks: Task[] = [];
  readonly #attributes: { name: string; value: string }[] = [];
  #status: TaskReport['status'] = 'NEW';
  #progress?: number;
  #startedAt?: number;
  #endedAt?: number;

  /** `changed` is told whether the change is the start of a task. */
  constructor(
    private readonly name: string,
    private readonly changed: (isStart: boolean) => void,
  ) {}

  add(name: string): Task {
    const task = new Task(name, this.changed);
    this.#tasks.push(task);
    return task;
  }

  start(hasProgress: boolean = true): this {
    [this.#status, this.#startedAt, this.#progress] = ['STARTED', Date.now(), hasProgress ? 0 : undefined];
    this.changed(true);
    return this;
  }

  finish(): void {
    [this.#status, this.#endedAt, this.#progress] = ['DONE', Date.now(), this.#progress === undefined ? undefined : 1];
  }

  run<T>(work: (task: Task) => T): T {
    const result = work(this.start());
    this.finish();
    return result;
  }

  skip(why: string): void {
    this.#status = 'SKIPPED';
    this.note('Skipped', why);
  }

  readonly advance = (share: number): void => {
    this.#progress = share;
    this.changed(false);
  };

  /** As `items.map`, with progress. */
  map<From, To>(items: readonly From[], convert: (item: From, index: number) => To): To[] {
    return items.map((item, index) => {
      this.advance(index / items.length);
      return convert(item, index);
    });
  }

  note(name: string, value: string | number): void {
    this.#attributes.push({ name, value: value.toLocaleString('en-US') });
  }

  report(): TaskReport {
    const startedAt = this.#startedAt;
    return {
      name: this.name,
      status: this.#status,
      progress: this.#progress,
      startedAt,
      elapsedMs: startedAt && (this.#endedAt ?? Date.now()) - startedAt,
      tasks: this.#tasks.map((task) => task.report()),
      attributes: this.#attributes,
    };
  }
}
