import { writeUnscoped } from '../../proof/stores';

export function GET() {
  writeUnscoped();
  return new Response();
}
