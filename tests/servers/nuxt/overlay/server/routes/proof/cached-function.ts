import { visitor } from '#shared/proof/stores';

const cached = defineCachedFunction(async () => visitor.get(), { name: 'visitor', maxAge: 600 });

export default defineEventHandler(async () => `${await cached()} | ${visitor.get()}`);
