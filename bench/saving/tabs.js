import { compareWithPeers } from './peers.js';

await compareWithPeers(['Crosstore', 'Crosstore with `sync`', 'TanStack DB', 'TinyBase'], 2);
