// Unpacks the data that htmldata.go and htmldetails.go write, and answers questions about it.

let readData, run, rules;

/** read returns the block of data that has an id. */
function loadRun(read) {
  readData = read;
  run = read("run");
  rules = new Map(run.rules.map((rule) => [rule.id, rule]));
}

const isNeeded = (file) => file.status === "root" || file.status === "reachable";

/** A package's files and findings are unpacked only when it is opened. */
function loadPackage(index) {
  const { texts, files: fileRows, edges, groups: groupRows } = readData(`package-${index}`);
  const files = fileRows.map(([path, size, status, reason, , keep]) => ({
    path: texts[path], size, status: texts[status], reason: texts[reason], keep: texts[keep], needs: [], namedBy: [], findings: [],
  }));
  fileRows.forEach(([, , , , archive], i) => (files[i].archive = files[archive]));
  for (const [from, to, kind, path, site, line, maybe] of edges) {
    const edge = { from: files[from], to: files[to], kind: texts[kind], path: texts[path], site: texts[site], line, maybe };
    edge.from.needs.push(edge);
    edge.to?.namedBy.push(edge);
  }
  const unpack = ({ rule, severity }, [file, path, line, site, message, hint, times, excerpt]) => ({
    rule, severity, file: files[file], path: texts[path], line, site: texts[site], message: texts[message], hint: texts[hint], times, excerpt,
  });
  const groups = groupRows.map((group) => {
    const findings = group.findings.map((row) => unpack(group, row));
    for (const finding of findings) finding.file?.findings.push(finding);
    let taken = 0;
    const entries = group.entries.map(([size, form, summary, bytes, keep, lead, command, items]) => {
      const own = findings.slice(taken, (taken += size));
      return {
        form: texts[form], head: summary ? unpack(group, summary) : own[0], findings: own,
        bytes, keep: texts[keep], lead: texts[lead], command: texts[command], items: items.map((item) => texts[item]),
      };
    });
    return { ...group, rule: rules.get(group.rule), findings, entries };
  });
  return { ...run.packages[index], files, groups };
}

/** Returns a shortest list of edges from a root to the file, as `usdreach why` does. */
function chainTo(pkg, target) {
  const arrivedBy = new Map(pkg.files.filter((file) => file.status === "root").map((root) => [root, null]));
  for (const file of arrivedBy.keys()) {
    if (file === target) break;
    for (const edge of file.needs) {
      if (edge.to && !arrivedBy.has(edge.to) && !(edge.maybe && isNeeded(target))) arrivedBy.set(edge.to, edge);
    }
  }
  const chain = [];
  for (let edge = arrivedBy.get(target); edge; edge = arrivedBy.get(edge.from)) chain.push(edge);
  return chain.reverse();
}

/** Splits a file's path into folders and its name. A usdz is a folder to its entries. */
function pathParts(file) {
  if (!file.archive) return file.path.split("/");
  let depth = 0;
  for (let outer = file.archive; outer; outer = outer.archive) depth++;
  const inner = file.path.slice(file.archive.path.length - depth + 2, -depth);
  return [...pathParts(file.archive), ...inner.split("/")];
}

const hasError = (file) => isNeeded(file) && file.findings.some((finding) => finding.severity === "error");
