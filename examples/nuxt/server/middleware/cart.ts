export default defineEventHandler((event) => {
  // A prerendered page has no visitor. It must leave the cart alone, or it would send an empty one.
  if (!import.meta.prerender) loadCart(event);
});
