import { describeServerAdapter } from '@crosstore/adapter-suite/server';
import { driver } from '../test/server-driver';

describeServerAdapter('Solid on a server', driver);
