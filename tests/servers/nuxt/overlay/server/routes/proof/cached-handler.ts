import { visitor } from '#shared/proof/stores';

export default defineCachedEventHandler(() => visitor.get(), { maxAge: 600 });
