import { startOwner } from '@crosstore/host-apps/owner';

startOwner();
