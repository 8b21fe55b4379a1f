// Uses the page of paperReport as a reader would, and tells the frame around it what it saw.
addEventListener("load", () => {
  const seen = {};
  try {
    const sheet = document.querySelector("#table-table1");
    const column = (j) => [...sheet.querySelectorAll("tbody tr:not(.reason)")].map((row) => row.cells[j].textContent).join(" ");
    const filter = (label) => [...sheet.querySelectorAll(".controls button")].find((b) => b.textContent.startsWith(label)).click();
    const heading = sheet.querySelector("thead tr:last-child").cells[2];
    for (const order of ["upward", "downward", "as printed"]) {
      heading.click();
      seen[order] = column(2);
    }
    for (const label of ["differs", "fitted"]) {
      filter(label);
      seen[label] = column(2);
      filter(label);
    }
    sheet.querySelector("tbody .verdict.differs").click();
    seen.reason = sheet.querySelector(".reason").textContent;
    const time = sheet.querySelector("td.extra");
    seen.times = String(time.checkVisibility());
    sheet.querySelector(".extras").click();
    seen.times += " " + time.checkVisibility();
    for (const details of document.querySelectorAll("details")) details.open = true;
    seen["broken images"] = String([...document.images].filter((image) => image.naturalWidth === 0).length);
    seen["scrolls sideways"] = String(document.documentElement.scrollWidth > innerWidth);
    seen.title = document.querySelector("h1").textContent;
  } catch (error) {
    seen.error = String(error);
  }
  parent.postMessage(JSON.stringify(seen), "*");
});
