// One query parameter: its place in a URL, and the values that need no `parse`.

/** A parameter's texts, spelled in one way so that they can be compared. No texts give `''`. */
export function toQuery(name: string, texts: string[]): string {
  return `${new URLSearchParams(texts.map((text) => [name, text]))}`;
}

/** As `searchParams.set` and `delete`, which would encode the other parameters anew. */
export function setParameter(url: URL, name: string, query: string): void {
  const pairs = url.search
    .slice(1)
    .split('&')
    .map((other) => {
      if (new URLSearchParams(other).has(name)) [other, query] = [query, ''];
      return other;
    });
  url.search = [...pairs, query].filter(Boolean).join('&');
}

/** Reads `text` as a value of the type of `sample`, or throws. */
export function parseLike(sample: unknown, text: string): unknown {
  if (typeof sample === 'number') {
    if (text.trim() && isFinite(+text)) return +text;
  } else if (typeof sample === 'boolean') {
    if (/^(true|1|on|yes|)$/i.test(text)) return true;
    if (/^(false|0|off|no)$/i.test(text)) return false;
  } else return text;
  throw text;
}
