import { describeAdapter } from '@crosstore/adapter-suite';
import { driver } from '../test/driver';

describeAdapter('Vue Vapor', driver);
