import { voterOn } from '../board/connection';

export const device = { name: 'Vue', hue: 160 };
export const voter = voterOn(device);
