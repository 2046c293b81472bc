import { describeServerAdapter } from '@crosstore/adapter-suite/server';
import { driver } from '../test/server-driver';

describeServerAdapter('Vue on a server', driver);
