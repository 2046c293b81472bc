/** Their time over ours, as a geometric mean over the workloads in `theirs` that `counts`. */
export function meanRatio(theirs, ours, counts = () => true) {
  const logs = Object.keys(theirs)
    .filter(counts)
    .map((name) => Math.log(theirs[name] / ours[name]));
  return Math.exp(logs.reduce((total, log) => total + log) / logs.length).toFixed(2);
}
