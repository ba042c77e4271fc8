// Each view gets a frame of its own, because the viewer takes over the page that it runs in.
for (const button of document.querySelectorAll("button[data-archive]")) {
  button.addEventListener("click", () => {
    const stage = button.parentElement.querySelector(".stage");
    const frame = document.createElement("iframe");
    frame.title = "Interactive 3D view";
    frame.className = "screen";
    frame.srcdoc = '<!DOCTYPE html><body style="margin:0"><div class="content"></div></body>';
    frame.addEventListener("load", () => {
      const page = frame.contentDocument, inner = frame.contentWindow;
      inner.global = {};
      inner.loadDataSet = () => inner.OfflineLocalView.load(page.querySelector(".content"), { base64Str: button.dataset.archive });
      const script = page.createElement("script");
      script.type = "module";
      script.textContent = JSON.parse(document.getElementById("viewer").textContent);
      page.body.append(script);
    }, { once: true });
    if (stage.dataset.key) {  // there is no picture to lie over, so make room and add the key
      const key = new Image();
      key.src = stage.dataset.key;
      key.alt = "Key";
      key.style.paddingTop = "100%";
      stage.replaceChildren(key);
    }
    stage.append(frame);
    button.textContent = "Drag to turn, scroll to zoom";
    button.disabled = true;
  });
}
