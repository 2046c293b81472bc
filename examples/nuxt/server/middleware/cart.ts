export default defineEventHandler(loadCart);
