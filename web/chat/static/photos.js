// A phone's photo, made small enough to get through on a weak signal.

const LONG_SIDE = 2048;
const SMALL_ENOUGH_BYTES = 700_000;

export async function sendablePhoto(file) {
  // A copy, because the chosen file may be gone by the time that the connection returns.
  const original = new Blob([await file.arrayBuffer()], { type: file.type });
  if (file.size <= SMALL_ENOUGH_BYTES && /^image\/(jpeg|png)$/.test(file.type)) return original;
  try {
    const image = await createImageBitmap(original);
    const scale = Math.min(1, LONG_SIDE / Math.max(image.width, image.height));
    const canvas = document.createElement("canvas");
    canvas.width = Math.round(image.width * scale);
    canvas.height = Math.round(image.height * scale);
    const pen = canvas.getContext("2d");
    pen.fillStyle = "white";
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.drawImage(image, 0, 0, canvas.width, canvas.height);
    return (await new Promise((done) => canvas.toBlob(done, "image/jpeg", 0.8))) ?? original;
  } catch {
    // The server says why it cannot be read.
    return original;
  }
}
