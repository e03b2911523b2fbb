import { element } from "./elements.js";

/** Shows the full-screen button whenever the page does not fill the display. */
export function offerFullScreen() {
  const button = element("full-screen");
  const updateButton = () => {
    button.hidden = document.fullscreenElement !== null;
  };

  button.onclick = () => {
    // If the button kept the focus, the subject's space bar would press it again.
    button.blur();
    button.hidden = true;
    if (document.fullscreenEnabled) {
      document.documentElement.requestFullscreen().catch(updateButton);
    }
  };
  document.addEventListener("fullscreenchange", updateButton);
  updateButton();
}

/** Keeps the display from sleeping. */
export function keepAwake() {
  if ("wakeLock" in navigator) {
    holdWakeLock();
  } else {
    playBlankVideo();
  }
}

function holdWakeLock() {
  // The browser drops the lock whenever the page is hidden.
  const requestLock = () => navigator.wakeLock.request("screen").catch(() => {});
  document.addEventListener("visibilitychange", requestLock);
  requestLock();
}

/**
 * A page that came over plain HTTP from another computer cannot ask for a wake lock, but browsers hold one themselves
 * while a video plays in view.
 */
function playBlankVideo() {
  const canvas = document.createElement("canvas");
  canvas.width = 2;
  canvas.height = 2;

  const video = document.createElement("video");
  video.muted = true;
  video.playsInline = true;
  video.autoplay = true;
  video.className = "keep-awake";

  // The video gets a new frame only when the canvas is drawn on.
  const framesPerSecond = 1;
  video.srcObject = canvas.captureStream(framesPerSecond);
  setInterval(() => canvas.getContext("2d")?.clearRect(0, 0, canvas.width, canvas.height), 1000 / framesPerSecond);
  document.body.prepend(video);
}
