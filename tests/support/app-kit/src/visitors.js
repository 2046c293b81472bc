/** The text of the element with this id, in HTML where it has no children. */
export function textOf(html, id) {
  return html.match(new RegExp(`id="${id}"[^>]*>([^<]*)<`))?.[1];
}

/**
 * Sends `visitors` requests at once, each with a `visitor` cookie of its own. Resolves to those whose
 * response fails `isRight(html, name)`.
 */
export async function findWrongResponses(url, isRight, { visitors = 200, ...init } = {}) {
  const names = Array.from({ length: visitors }, (_, index) => `visitor-${index}`);
  const responses = await Promise.all(
    names.map(async (name) => {
      const headers = { cookie: `visitor=${name}`, origin: new URL(url).origin };
      const response = await fetch(url, { ...init, headers });
      const html = await response.text();
      if (!response.ok) throw new Error(`${url} answered ${response.status}:\n${html}`);
      return { name, html };
    }),
  );
  return responses.filter(({ html, name }) => !isRight(html, name));
}
