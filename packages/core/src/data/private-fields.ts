const answerByPrototype = /* @__PURE__ */ new WeakMap<object, boolean>();

/**
 * Whether a class instance has state that a copy of its properties would lack. The language offers
 * no way to ask, so this goes by signs, and the first instance answers for its class.
 */
export function hasPrivateFields(instance: object): boolean {
  const prototype: object = Object.getPrototypeOf(instance);
  let answer = answerByPrototype.get(prototype);
  if (answer === undefined) answerByPrototype.set(prototype, (answer = showsSigns(instance)));
  return answer;
}

function showsSigns(instance: object): boolean {
  const isBare = !Reflect.ownKeys(instance).length;
  let owner: object = Object.getPrototypeOf(instance);
  const copy = Object.create(owner, Object.getOwnPropertyDescriptors(instance));
  for (; Object.getPrototypeOf(owner); owner = Object.getPrototypeOf(owner)) {
    if (/\.#[\p{L}_$]/u.test(String(owner.constructor))) return true;
    // For a target before ES2022, a compiler moves the fields to WeakMaps. What is left to see is
    // an instance with no field that is used as a key, or a getter that fails on a copy.
    const members = Object.values(Object.getOwnPropertyDescriptors(owner));
    if (isBare && members.some(({ value }) => passesThis(value))) return true;
    if (members.some(({ get }) => get && failsOn(copy, get) && !failsOn(instance, get)))
      return true;
  }
  return false;
}

/** Minifying keeps nothing else of a look-up. `Object.assign(this, …)` and its like are none. */
function passesThis(member: unknown): boolean {
  return (
    typeof member === 'function' &&
    /[(,]\s*this\s*[,)]/.test(String(member).replace(/(Object|JSON)\.\w+\(/g, ''))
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
