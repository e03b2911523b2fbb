import { element } from "./elements.js";

export function offerFullScreen() {
  const button = element("full-screen");
  const update = () => (button.hidden = document.fullscreenElement !== null);
  button.onclick = () => {
    // Or the space bar would press it again.
    button.blur();
    button.hidden = true;
    if (document.fullscreenEnabled) {
      document.documentElement.requestFullscreen().catch(update);
    }
  };
  document.addEventListener("fullscreenchange", update);
  update();
}

/** Keeps the display from sleeping. */
export function keepAwake() {
  if ("wakeLock" in navigator) {
    // The browser drops the lock whenever the page is hidden.
    const request = () => navigator.wakeLock.request("screen").catch(() => {});
    document.addEventListener("visibilitychange", request);
    request();
    return;
  }

  // Over plain HTTP from another computer there is no such lock, but browsers hold one themselves for a video that plays in view.
  const frames = Object.assign(document.createElement("canvas"), { width: 2, height: 2 });
  const video = Object.assign(document.createElement("video"), {
    muted: true,
    playsInline: true,
    autoplay: true,
    className: "keep-awake",
  });
  video.srcObject = frames.captureStream(1);
  setInterval(() => frames.getContext("2d")?.clearRect(0, 0, 2, 2), 1000);
  document.body.prepend(video);
}
