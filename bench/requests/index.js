// What the guard costs a request: the server's CPU time, with and without the build for Node.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, get } from 'node:http';
import { figure, printTable } from '../support/table.js';

const [ROUNDS, CONNECTIONS, REQUESTS_EACH] = [12, 10, 150];

async function startServer(args) {
  const child = fork(new URL('server.js', import.meta.url), args);
  const [port] = await once(child, 'message');
  const agent = new Agent({ keepAlive: true });
  const cpuTime = async () => (child.send('time'), (await once(child, 'message'))[0]);
  const visit = async () => {
    for (let count = 0; count < REQUESTS_EACH; count++) {
      const [response] = await once(get({ host: '127.0.0.1', port, agent }), 'response');
      await once(response.resume(), 'end');
    }
  };
  return {
    /** Microseconds a request. */
    async measure() {
      const start = await cpuTime();
      await Promise.all(Array.from({ length: CONNECTIONS }, visit));
      return ((await cpuTime()) - start) / (CONNECTIONS * REQUESTS_EACH);
    },
    stop: () => child.disconnect(),
  };
}

const rows = [];
for (const [scoping, title] of [
  ['scoped', 'in `withScope`'],
  ['unscoped', 'with no scope, only reading'],
]) {
  for (const awaits of ['1', '100']) {
    const builds = ['dist', 'dist/node'];
    const servers = await Promise.all(builds.map((build) => startServer([build, scoping, awaits])));
    const best = [Infinity, Infinity];
    for (let round = 0; round < ROUNDS; round++) {
      for (const [index, server] of servers.entries()) {
        best[index] = Math.min(best[index], await server.measure());
      }
    }
    for (const server of servers) server.stop();
    rows.push([`${awaits} \`await\`, ${title}`, ...[...best, best[1] - best[0]].map(figure)]);
  }
}
printTable('Requests: µs of CPU time', ['request', 'no guard', 'guard', 'difference'], rows);
