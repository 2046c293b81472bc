export const device = { name: 'Vue', hue: 160 };
