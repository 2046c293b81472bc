import { describeAdapter } from '@crosstore/adapter-suite';
import { driver } from '../test/runes/driver';

describeAdapter('Svelte with runes', driver);
