import { visitor } from '#shared/proof/stores';

export default defineEventHandler(() => visitor.get());
