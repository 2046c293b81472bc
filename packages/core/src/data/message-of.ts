/** The message of anything thrown, without our prefix, for use inside another message. */
export function messageOf(error: unknown): string {
  const { message, name } = Object(error) as Partial<Error>;
  return String(message || name || error).replace(/^Crosstore: /, '');
}
