import { createStore } from '@crosstore/core';
import { poll } from 'recipes/contracts';
import * as mqtt from 'recipes/mqtt-page';
import * as snapshot from 'recipes/snapshot';
import * as socket from 'recipes/socket-page';

poll.subscribe((votes) => (document.querySelector('output').textContent = JSON.stringify(votes)));

globalThis.app = { poll, socket, mqtt, snapshot, createStore };
