/** What anything thrown has to say, as a clause for another message of ours. */
export function messageOf(error: unknown): string {
  const { message, name } = Object(error) as Partial<Error>;
  return String(message || name || error).replace(/^Crosstore: /, '');
}
