/* global Bun */
import { handle } from './handler.js';

Bun.serve({ hostname: '127.0.0.1', port: process.env.PORT, fetch: handle });
