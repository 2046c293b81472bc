// The cookie is simply a name, where a real shop would check who is asking.

import type { IncomingMessage } from 'node:http';

const MAX_FORM_LENGTH = 1000;

export const cookieFor = (name: string): string => `visitor=${encodeURIComponent(name)}`;

export function visitorOf(request: IncomingMessage): string | undefined {
  const [, name] = request.headers.cookie?.match(/(?:^|;\s*)visitor=([^;]+)/) ?? [];
  try {
    return name && decodeURIComponent(name);
  } catch {
    // A damaged cookie names nobody.
    return undefined;
  }
}

/** The name that the sign-in form sent. */
export async function chosenVisitor(request: IncomingMessage): Promise<string> {
  let form = '';
  for await (const chunk of request) form = (form + chunk).slice(0, MAX_FORM_LENGTH);
  return new URLSearchParams(form).get('visitor') ?? '';
}
