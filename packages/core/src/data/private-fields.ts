/** What a class's code shows: `#private` fields, none, or getters to try on each instance. */
type Evidence = boolean | (() => unknown)[];

const evidenceByPrototype = /* @__PURE__ */ new WeakMap<object, Evidence>();
const answerByInstance = /* @__PURE__ */ new WeakMap<object, boolean>();

/**
 * Whether a class instance has state that a copy of its properties would lack. The language offers
 * no way to ask, so this goes by the class's code and by the instance itself, never by other instances.
 */
export function hasPrivateFields(instance: object): boolean {
  const prototype: object = Object.getPrototypeOf(instance);
  if (!evidenceByPrototype.has(prototype)) evidenceByPrototype.set(prototype, inspect(prototype));
  const evidence = evidenceByPrototype.get(prototype)!;
  if (typeof evidence === 'boolean') return evidence;
  if (!Reflect.ownKeys(instance).length) return true;
  // Remembered, because a getter may be slow.
  if (evidence.length && !answerByInstance.has(instance)) {
    const copy = Object.create(prototype, Object.getOwnPropertyDescriptors(instance));
    answerByInstance.set(
      instance,
      evidence.some((get) => failsOn(copy, get) && !failsOn(instance, get)),
    );
  }
  return !!answerByInstance.get(instance);
}

function inspect(prototype: object): Evidence {
  const getters: (() => unknown)[] = [];
  let code = '';
  for (; Object.getPrototypeOf(prototype); prototype = Object.getPrototypeOf(prototype)) {
    for (const { get, value = get } of Object.values(Object.getOwnPropertyDescriptors(prototype))) {
      if (get) getters.push(get);
      if (typeof value === 'function') code += value;
    }
  }
  // For a target before ES2022, a compiler moves the fields to WeakMaps. Once that is minified, all
  // that is left to see is `this` as an argument. `Object.assign(this, …)` and its like do not count.
  return (
    /\.#[\p{L}_$]/u.test(code) ||
    (/[(,]\s*this\s*[,)]/.test(code.replace(/(Object|JSON)\.\w+\(/g, '')) && getters)
  );
}

function failsOn(target: object, get: () => unknown): boolean {
  try {
    get.call(target);
    return false;
  } catch {
    return true;
  }
}
