import { voterOn } from '../board/connection';

export const device = { name: 'React', hue: 250 };
export const voter = voterOn(device);
