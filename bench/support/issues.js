/** A row of an issue tracker: about 120 bytes of JSON. */
const issueOf = (id) => ({
  id,
  title: `Issue ${id}: the export leaves out archived rows`,
  status: ['open', 'started', 'done'][id % 3],
  owner: `user ${id % 50}`,
  isUrgent: id % 10 === 0,
});

export const issuesOf = (count) => Array.from({ length: count }, (_, id) => issueOf(id));
