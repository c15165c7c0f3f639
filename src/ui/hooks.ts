import { useEffect, useState } from 'preact/hooks';

export interface Load<T> {
  /** The last answer. It stays while a newer one loads, so that nothing flickers. */
  readonly data?: T;
  readonly error?: Error;
  readonly isLoading: boolean;
  reload(): void;
}

interface LoadOptions {
  /** Waits this long after the inputs change, as for a pause in typing. */
  readonly delayMs?: number;
  /** Loads again this long after each answer, while the page is in view. */
  readonly everyMs?: number;
}

const asError = (thrown: unknown): Error => (thrown instanceof Error ? thrown : new Error(String(thrown)));

/** Loads whenever `inputs` change. An answer to older inputs is dropped. */
export function useLoad<T>(
  load: (signal: AbortSignal) => Promise<T>,
  inputs: readonly unknown[],
  { delayMs = 0, everyMs }: LoadOptions = {},
): Load<T> {
  const [state, setState] = useState<Omit<Load<T>, 'reload'>>({ isLoading: true });
  const [round, setRound] = useState(0);
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    async function run(): Promise<void> {
      const outcome = await load(signal).then(
        (data) => ({ data, error: undefined }),
        (error: unknown) => ({ error: asError(error) }),
      );
      if (signal.aborted) return;
      setState((last) => ({ ...last, ...outcome, isLoading: false }));
      if (everyMs) timer = setTimeout(poll, everyMs);
    }
    function poll(): void {
      if (document.hidden) timer = setTimeout(poll, everyMs);
      else void run();
    }
    setState((last) => ({ ...last, isLoading: true }));
    let timer = setTimeout(run, delayMs);
    return () => {
      controller.abort();
      clearTimeout(timer);
    };
  }, [...inputs, round, everyMs]);
  return { ...state, reload: () => setRound((last) => last + 1) };
}

export interface Action {
  readonly isBusy: boolean;
  readonly error?: Error;
  /** What the last task said of its success. */
  readonly message?: string;
  run(task: () => Promise<string | undefined>): Promise<void>;
}

/** The state of something that the user sets off. `Outcome` shows it. */
export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ isBusy: false });
  async function run(task: () => Promise<string | undefined>): Promise<void> {
    setState({ isBusy: true });
    try {
      setState({ isBusy: false, message: await task() });
    } catch (error) {
      setState({ isBusy: false, error: asError(error) });
    }
  }
  return { ...state, run };
}
