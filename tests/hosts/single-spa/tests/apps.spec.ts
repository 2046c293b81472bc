import { hostSuite, serveSite } from '@crosstore/host-apps/suite';

const at = serveSite(new URL('../dist', import.meta.url));

hostSuite(() => at('/'), { copiesOfCore: 3 });
