import { pause, visitor } from '#shared/proof/stores';

export default defineEventHandler(async (event) => {
  const name = getCookie(event, 'visitor');
  if (name) visitor.set(name);
  await pause();
});
