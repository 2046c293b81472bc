// One contender. It reports its port, and then its CPU time whenever it is asked.
import { createServer } from 'node:http';

const [build, scoping, awaits] = process.argv.slice(2);
// By path, since Node would pick its own build each time.
const dist = new URL(`../../packages/core/${build}/`, import.meta.url);
const { createStore } = await import(new URL('index.js', dist));
const { withScope } = await import(new URL('server.js', dist));

const isScoped = scoping === 'scoped';
const user = createStore('nobody');

async function render(name) {
  if (isScoped) user.set(name);
  for (let step = 0; step < Number(awaits); step++) await step;
  return `Hello ${user.get()}`;
}

const server = createServer(async ({ url }, response) => {
  response.end(await (isScoped ? withScope(() => render(url)) : render(url)));
}).listen(0, '127.0.0.1', () => process.send(server.address().port));

process.on('message', () => {
  const { user, system } = process.cpuUsage();
  process.send(user + system);
});
process.on('disconnect', () => process.exit());
