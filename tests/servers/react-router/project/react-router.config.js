import manifest from 'react-router/package.json' with { type: 'json' };

export default { future: manifest.version.startsWith('7.') ? { v8_middleware: true } : {} };
