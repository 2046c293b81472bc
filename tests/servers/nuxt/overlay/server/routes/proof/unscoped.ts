import { writeUnscoped } from '#shared/proof/stores';

export default defineEventHandler(() => void writeUnscoped());
