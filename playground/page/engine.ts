// The page's side of the worker. Requests wait their turn, and one that is no longer wanted is
// dropped, or if it is running and slow, stopped with its worker.

import { useEffect, useLayoutEffect, useState } from "preact/hooks";

import type { Answer, Kind, Outcome, Request, SeeRequest } from "./protocol";

/** The worker's code, and the library as gzipped wasm in base64. The bundler supplies both. */
declare const WORKER_SOURCE: string;
declare const LIBRARY: string;

/** A new worker costs about as much as waiting this long for an answer that nobody wants. */
const PATIENCE_MS = 30;
const TIME_LIMIT_MS = 10_000;
/** A rough diagram is drawn again once the typing has paused for this long. */
const PAUSE_MS = 150;
/** An answer that takes longer than this is shown to be on its way. */
const NOTICEABLE_MS = 200;

interface Job {
  json: string;
  deliver: ((outcome: Outcome<unknown>) => void) | null;
}

const failure = (message: string): Outcome<never> => ({
  problem: { message, help: ["What you typed is kept. Try something smaller."] },
});

class Engine {
  private readonly waiting: Job[] = [];
  private running: Job | null = null;
  private worker: Worker | null = null;
  private module: WebAssembly.Module | null = null;
  private isBroken = false;
  private timers: number[] = [];

  constructor(
    private readonly url: string,
    compiling: Promise<WebAssembly.Module>,
  ) {
    compiling
      .then((module) => (this.module = module))
      .catch(() => (this.isBroken = true))
      .finally(() => this.advance());
  }

  /** Returns a function that withdraws the request. */
  submit(json: string, deliver: NonNullable<Job["deliver"]>): () => void {
    const job: Job = { json, deliver };
    this.waiting.push(job);
    this.advance();
    return () => {
      job.deliver = null;
      if (job === this.running) this.stopAfter(PATIENCE_MS);
    };
  }

  private advance(): void {
    while (!this.running && (this.module || this.isBroken)) {
      const job = this.waiting.shift();
      if (!job) return;
      if (this.isBroken) {
        const message = "This browser cannot run the page’s WebAssembly.";
        job.deliver?.({ problem: { message, help: ["Try a recent Firefox, Chrome or Safari."] } });
      } else if (job.deliver) {
        this.running = job;
        (this.worker ??= this.spawn()).postMessage(job.json);
        this.stopAfter(TIME_LIMIT_MS);
      }
    }
  }

  private spawn(): Worker {
    const worker = new Worker(this.url);
    worker.postMessage(this.module);
    worker.onmessage = ({ data }: MessageEvent<string | null>) => {
      if (data === null) this.stop("This needs more memory than the page has, and was stopped.");
      else this.finish(JSON.parse(data) as Outcome<unknown>);
    };
    worker.onerror = worker.onmessageerror = () => {
      this.stop("The page’s worker has failed.");
    };
    return worker;
  }

  private stopAfter(delay: number): void {
    const message = `This took over ${TIME_LIMIT_MS / 1000} seconds, and was stopped.`;
    this.timers.push(window.setTimeout(this.stop.bind(this, message), delay));
  }

  private stop(message: string): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = null;
    this.finish(failure(message));
  }

  private finish(outcome: Outcome<unknown>): void {
    const job = this.running;
    this.timers.splice(0).forEach(clearTimeout);
    this.running = null;
    job?.deliver?.(outcome);
    this.advance();
  }
}

async function compile(): Promise<WebAssembly.Module> {
  const text = atob(LIBRARY);
  const packed = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) packed[index] = text.charCodeAt(index);
  const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}

const workerUrl = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
const compiling = compile();

/** What can wait has a worker of its own, so that it never holds up the answer to a key. */
const ENGINES = { now: new Engine(workerUrl, compiling), later: new Engine(workerUrl, compiling) };

type Lane = keyof typeof ENGINES;

/** Half of a surrogate pair is no character, and Rust would refuse the whole request for it. */
function encode(kind: Kind, request: object): string {
  const mend = (_: string, value: unknown): unknown =>
    typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\uFFFD") : value;
  return JSON.stringify({ kind, ...request }, mend);
}

export function ask<K extends Kind>(kind: K, request: Request<K>): Promise<Outcome<Answer<K>>> {
  return new Promise((resolve) => {
    ENGINES.later.submit(encode(kind, request), (outcome) => {
      resolve(outcome as Outcome<Answer<K>>);
    });
  });
}

export interface Reply<K extends Kind> {
  /** The latest outcome, which may be for an earlier request. */
  outcome: Outcome<Answer<K>> | null;
  /** The latest answer and its request, even if a problem has come since. */
  latest: { request: Request<K>; answer: Answer<K> } | null;
  /** Whether the outcome is for an earlier request, and whether the wait has become long. */
  isPending: boolean;
  isSlow: boolean;
}

/** Keeps an answer to `request` up to date. With null, nothing is asked. */
export function useReply<K extends Kind>(
  kind: K,
  request: Request<K> | null,
  lane: Lane = "now",
): Reply<K> {
  type Known = Pick<Reply<K>, "outcome" | "latest"> & { json: string | null };
  const json = request && encode(kind, request);
  const [known, setKnown] = useState<Known>({ json: null, outcome: null, latest: null });
  const [slow, setSlow] = useState<string | null>(null);
  useLayoutEffect(() => {
    if (!request || !json) return;
    const timer = setTimeout(setSlow, NOTICEABLE_MS, json);
    const withdraw = ENGINES[lane].submit(json, (delivered) => {
      const outcome = delivered as Outcome<Answer<K>>;
      clearTimeout(timer);
      setSlow(null);
      setKnown(({ latest }) => ({
        json,
        outcome,
        latest: outcome.problem ? latest : { request, answer: outcome.answer },
      }));
    });
    return () => {
      clearTimeout(timer);
      withdraw();
    };
  }, [json]);
  if (!json) return { outcome: null, latest: null, isPending: false, isSlow: false };
  const isPending = known.json !== json;
  return { ...known, isPending, isSlow: isPending && slow !== null };
}

/** As `useReply`, with diagrams that are sketched at once, and laid out with care if that went badly. */
export function useStage(
  request: SeeRequest | null,
  lane: Lane,
): Reply<"see"> & { isRough: boolean } {
  const sketch = useReply("see", request && { ...request, isHurried: true }, lane);
  const answer = sketch.isPending ? undefined : sketch.outcome?.answer;
  const [paused, setPaused] = useState<typeof answer>();
  const isRough = answer?.frames.some((frame) => frame.drawing?.isRough) ?? false;
  useEffect(() => {
    const timer = isRough ? setTimeout(setPaused, PAUSE_MS, answer) : undefined;
    return () => clearTimeout(timer);
  }, [answer]);
  const careful = useReply("see", isRough && paused === answer ? request : null, "later");
  // If that fails, the sketch is better than nothing.
  const isDone = !careful.isPending && careful.outcome !== null;
  return isDone && careful.outcome?.answer
    ? { ...careful, isRough: false }
    : { ...sketch, isRough: isRough && !isDone };
}
