import { startOwner } from '../apps/owner.js';

startOwner();
