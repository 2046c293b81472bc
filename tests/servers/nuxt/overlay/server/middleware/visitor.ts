import { pause, theme, visitor } from '#shared/proof/stores';

export default defineEventHandler(async (event) => {
  const name = getCookie(event, 'visitor');
  visitor.set(name ?? 'nobody');
  event.context.visitor = name;
  if ('theme' in getQuery(event)) theme.set('dark');
  await pause();
});
