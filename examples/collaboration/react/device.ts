export const device = { name: 'React', hue: 250 };
