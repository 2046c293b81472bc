import { describeServerAdapter } from '@crosstore/adapter-suite/server';
import { driver } from '../test/server-driver';

describeServerAdapter('React on a server', driver);
