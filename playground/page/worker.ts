// Runs the library. The first message is its compiled module, and each later one a request in JSON.
// The reply is the answer in JSON, or null if the library stopped.

interface Library {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  answer(): number;
  answer_length(): number;
}

let loading: Promise<WebAssembly.Instance> | undefined;

function ask(library: Library, request: string): string {
  const bytes = new TextEncoder().encode(request);
  // A call may grow the memory, which replaces its buffer. Addresses arrive as signed numbers.
  const view = (address: number, length: number): Uint8Array =>
    new Uint8Array(library.memory.buffer, address >>> 0, length);
  view(library.reserve(bytes.length), bytes.length).set(bytes);
  return new TextDecoder().decode(view(library.answer(), library.answer_length()));
}

onmessage = ({ data }: MessageEvent<WebAssembly.Module | string>): void => {
  if (typeof data !== "string") {
    loading = WebAssembly.instantiate(data);
    return;
  }
  loading
    ?.then((instance) => {
      postMessage(ask(instance.exports as unknown as Library, data));
    })
    .catch(() => {
      postMessage(null);
    });
};
