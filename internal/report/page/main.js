// Starts a report that carries its data.

startTheme();
openReport((id) => JSON.parse(document.getElementById(id).textContent));
document.getElementById("plain").remove();
