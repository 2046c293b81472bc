import { describeServerAdapter } from '@crosstore/adapter-suite/server';
import { driver } from '../test/server-driver';

describeServerAdapter('Svelte on a server', driver);
