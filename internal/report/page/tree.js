// Arranges a package's files in folders, and weighs them for the treemap.

function folderTree(pkg) {
  const top = { name: pkg.path.split("/").pop() || pkg.path };
  for (const file of pkg.files) {
    let node = top;
    for (const name of pathParts(file)) {
      node.children ??= new Map();
      if (!node.children.has(name)) node.children.set(name, { name, parent: node });
      node = node.children.get(name);
    }
    node.file = file;
  }
  joinLoneFolders(top);
  return top;
}

/** A folder that holds only a folder is one step with it. */
function joinLoneFolders(folder) {
  for (const node of folder.children?.values() ?? []) {
    while (!node.file && node.children.size === 1) {
      const [only] = node.children.values();
      if (only.file) break;
      Object.assign(node, { name: `${node.name}/${only.name}`, children: only.children });
      for (const child of node.children.values()) child.parent = node;
    }
    joinLoneFolders(node);
  }
}

/** Gives each node its bytes and files, and its weight by the measure, in all and for each status. */
function weigh(node, measure) {
  Object.assign(node, { weight: 0, shares: {}, bytes: 0, files: 0, faulty: false });
  for (const child of node.children?.values() ?? []) {
    weigh(child, measure);
    node.weight += child.weight;
    node.bytes += child.bytes;
    node.files += child.files;
    node.faulty ||= child.faulty;
    for (const status in child.shares) node.shares[status] = (node.shares[status] ?? 0) + child.shares[status];
  }
  if (!node.file) return;
  // A usdz counts as one file, as in the totals, but takes its weight from its entries.
  Object.assign(node, { bytes: node.file.size, files: 1, faulty: node.faulty || hasError(node.file) });
  if (!node.children) node.weight = node.shares[node.file.status] = measure(node.file);
}

/** Returns a folder's children, heaviest first. Those lighter than least are merged into one lump for each status. */
function visibleChildren(folder, least) {
  const visible = [];
  const light = Object.fromEntries(Object.keys(STATUSES).map((status) => [status, []]));
  for (const child of folder.children.values()) {
    if (child.weight >= least) visible.push(child);
    else for (const status in child.shares) light[status].push(child);
  }
  for (const [status, members] of Object.entries(light)) {
    if (members.length === 1 && Object.keys(members[0].shares).length === 1) visible.push(members[0]);
    else if (members.length) visible.push(lump(members, status));
  }
  return visible.sort((a, b) => b.weight - a.weight);
}

function lump(members, status) {
  const weight = members.reduce((sum, member) => sum + member.shares[status], 0);
  return { members, status, weight, faulty: isNeeded({ status }) && members.some((member) => member.faulty) };
}

/** Lists the files of one status, or of any, in and below the nodes. */
function filesBelow(nodes, status, found = []) {
  for (const node of nodes) {
    if (node.children) filesBelow(node.children.values(), status, found);
    else if (!status || node.file.status === status) found.push(node.file);
  }
  return found;
}
