// Finds the script behind a write or a call. In a minified bundle neither an address nor a function's
// name tells the library from the app. But property names survive, so the frame of a store's `set`
// can be found, and the next one is its caller.

export interface Frame {
  name: string;
  /** The script's address, less any query. */
  script: string;
  line: number;
  column: number;
}

export interface Trace {
  /** The script that called the store or the contract. */
  script: string | undefined;
  /** The script that called that one, if the store's own bundle wrote on another's behalf. */
  caller: string | undefined;
  /** From the app's first frame outwards. */
  frames: Frame[];
}

/** Each interceptor adds up to 40 frames to a write, and Chromium keeps 10 unless told otherwise. */
const FRAME_LIMIT = 500;
const STORE_METHOD = /(^|[./]|\[as )(set|update|put|remove)[$\d]*\]?$/;
const NODE_WRITE = /\.write$/;
/** In characters of minified code, from the call in `set` to the end of `update`. */
const UPDATE_DISTANCE = 160;
const CHROMIUM_FRAME = /^\s+at (?:async )?(?:(.*?) \()?(\S+?):(\d+):(\d+)\)?$/;
const FIREFOX_FRAME = /^(?:.*?\*)?(.*?)@(\S+?):(\d+):(\d+)$/;

/** Takes the stack now. Turning it into text is the slow part, and waits until somebody asks. */
export function captureTrace(interpret: (frames: Frame[]) => Trace): () => Trace {
  const errors = Error as { stackTraceLimit?: number };
  const limit = errors.stackTraceLimit;
  if (limit !== undefined) Reflect.set(errors, 'stackTraceLimit', FRAME_LIMIT);
  const error = new Error();
  if (limit !== undefined) Reflect.set(errors, 'stackTraceLimit', limit);
  let trace: Trace | undefined;
  return () => (trace ??= interpret(parseStack(error.stack)));
}

export function parseStack(stack: unknown): Frame[] {
  return String(stack)
    .split('\n')
    .flatMap((text) => {
      const [, name = '', address, line, column] =
        CHROMIUM_FRAME.exec(text) ?? FIREFOX_FRAME.exec(text) ?? [];
      return address
        ? { name, script: address.replace(/[?#].*/, ''), line: +line!, column: +column! }
        : [];
    });
}

/** For a stack that was taken during a write. */
export function traceOfWrite(frames: Frame[]): Trace {
  const inspector = frames[0]?.script;
  const isEntry = frames.map((_frame, index) => isStoreMethod(frames, index));
  let entry = isEntry.indexOf(true);
  // An undo, for one, may reach the store through none of its methods.
  if (entry < 0) return traceOf(frames.filter(({ script }) => script !== inspector));

  // A field's `set` calls its store's, so the way in is the outermost such frame of this script.
  const library = frames[entry]!.script;
  for (let index = entry; frames[index]?.script === library; index++) {
    if (isEntry[index]) entry = index;
  }
  const trace = traceOf(frames.slice(entry + 1));
  if (trace.script !== library) return trace;
  const caller = trace.frames.find(
    ({ script }) => script.includes('://') && script !== library && script !== inspector,
  );
  return { ...trace, caller: caller?.script };
}

/** A bound `set` or `update` loses its name to a minifier, and is known by the frames that it calls. */
function isStoreMethod(frames: Frame[], index: number): boolean {
  const [frame, callee] = [frames[index]!, frames[index - 1]];
  if (STORE_METHOD.test(frame.name) || NODE_WRITE.test(callee?.name ?? '')) return true;
  // `update` leads to `set` through a few frames, and is the next function in the bundle.
  return frames.slice(0, index).some(({ script, line, column }, inner) => {
    const isSet = NODE_WRITE.test(frames[inner - 1]?.name ?? '');
    const distance = frame.script === script && frame.line === line ? frame.column - column : 0;
    return isSet && distance > 0 && distance < UPDATE_DISTANCE;
  });
}

/** For a stack that was taken in `traceCall`, which the contract's action calls. */
export function traceOfCall(frames: Frame[]): Trace {
  return traceOf(frames.slice(frames.findIndex(({ name }) => name.includes('traceCall')) + 2));
}

/** A development server serves each dependency as a script of its own, and none of those is the app. */
export function traceOf(frames: Frame[]): Trace {
  const own = frames.filter(({ script }) => !script.includes('/node_modules/'));
  const shown = own.length ? own : frames;
  return { script: shown[0]?.script, caller: undefined, frames: shown };
}
