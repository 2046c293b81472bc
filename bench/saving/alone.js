import { compareWithPeers } from './peers.js';

await compareWithPeers(['Crosstore', 'TanStack DB', 'TinyBase'], 1);
