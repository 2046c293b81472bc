// Serves the three builds from one loopback port.
export default {
  appType: 'mpa',
  preview: { host: '127.0.0.1', port: Number(process.env.PORT ?? 4179) },
};
