// The words and signs for counts, sizes, verdicts and statuses.

const VERDICTS = {
  incomplete: { sign: "?", label: "Incomplete", headline: "Could not be checked in full" },
  fail: { sign: "✕", label: "Fail", headline: "Not ready to publish" },
  pass: { sign: "✓", label: "Pass", headline: "No errors found" },
};

const SEVERITY_SIGNS = { error: "✕", warning: "!", note: "i" };

const STATUSES = {
  root: { sign: "★", label: "Root", meaning: "The asset starts here." },
  reachable: { sign: "✓", label: "Needed", meaning: "A root needs it." },
  companion: { sign: "+", label: "Companion", meaning: "No root needs it, but it stays in the package." },
  extra: { sign: "+", label: "Extra", meaning: "No root needs it, but its author ships it on purpose." },
  unknown: { sign: "?", label: "Unknown", meaning: "It might be needed: do not delete it." },
  cautioned: { sign: "⚑", label: "Keep for now", meaning: "No root reaches it, but something in the package could mean it: do not delete it." },
  unreachable: { sign: "✕", label: "Unreachable", meaning: "No root needs it." },
};

const grouped = new Intl.NumberFormat("en-US");
const number = (n) => grouped.format(n);
const count = (n, noun) => `${number(n)} ${noun}${n === 1 ? "" : "s"}`;

/** Spells a size as the text report does. */
function bytes(n) {
  if (n < 1000) return count(n, "byte");
  let unit = 0;
  for (n /= 1000; n >= 999.95 && unit < 5; n /= 1000) unit++;
  return `${n.toFixed(1)} ${"kMGTPE"[unit]}B`;
}

const sizeOfAll = (files) => bytes(files.reduce((sum, file) => sum + file.size, 0));

function verdictBadge(verdict, many) {
  return el(`span.badge.${verdict}`, `${VERDICTS[verdict].sign} ${VERDICTS[verdict].label}`, many && `: ${number(many)}`);
}

function severityBadge(severity, many) {
  return el(`span.badge.${severity}`, `${SEVERITY_SIGNS[severity]} ${many ? count(many, severity) : severity}`);
}

function swatch(status) {
  const { sign, label } = STATUSES[status];
  return el(`span.swatch.painted.${status}`, { role: "img", "aria-label": label, title: label }, sign);
}

function statusLabel(status) {
  const sign = swatch(status);
  sign.ariaHidden = "true";
  return el("span.status", sign, STATUSES[status].label);
}
