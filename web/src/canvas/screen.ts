/** Gets frames onto a canvas in time: with less detail while a large structure moves, and from a copy while it rests. */
import { type Frame, paint, sketch, visibleSpans } from "./paint";
import { canvasPen, type Pen } from "./pens";
import { type Glimpse, plot } from "./raster";

export interface Layers {
  /** Drawn under the structure. It may depend only on the frame. */
  readonly underlay?: (pen: Pen, frame: Frame) => void;
  /** Drawn over the structure, at every redraw. */
  readonly overlay?: (pen: Pen, frame: Frame) => void;
}

/** Numbers of tubes in view: always painted in full; in full while moving, unless that proves slow; never in full. */
const [FEW, MANY, TOO_MANY] = [150, 800, 15_000];
/** Two frames of a 60 Hz screen. */
const SLOW_MS = 34;

function cleared(canvas: HTMLCanvasElement, { size }: Pick<Frame, "size">, density: number): CanvasRenderingContext2D {
  const [width, height] = [Math.round(size[0] * density), Math.round(size[1] * density)];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.setTransform(width / size[0], 0, 0, height / size[1], 0, 0);
  context.clearRect(0, 0, ...size);
  return context;
}

export class Screen {
  private readonly copy = document.createElement("canvas");
  private copied: readonly unknown[] = [];
  private pixels: ImageData | undefined;
  /** How many tubes this device can paint in full while they move. */
  private affordable = MANY;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly layers: Layers,
  ) {}

  show(frame: Frame, moving: boolean): void {
    const density = Math.min(devicePixelRatio, 2);
    const tubes = visibleSpans(frame).length;
    const detailed = tubes <= (moving ? this.affordable : TOO_MANY);
    const draw = (context: CanvasRenderingContext2D): void => {
      const pen = canvasPen(context);
      this.layers.underlay?.(pen, frame);
      if (detailed) paint(pen, frame);
      else sketch(pen, frame, 1 / density);
    };
    if (moving && detailed && tubes > FEW) this.timeFrame(tubes);
    const context = cleared(this.canvas, frame, density);
    if (moving || tubes <= FEW) draw(context);
    else {
      const inputs = [frame.scene, frame.projection, frame.palette, frame.size, density];
      if (inputs.some((input, i) => input !== this.copied[i])) draw(cleared(this.copy, frame, density));
      this.copied = inputs;
      context.drawImage(this.copy, 0, 0, ...frame.size);
    }
    this.layers.overlay?.(canvasPen(context), frame);
  }

  /** The structure alone, with no layers or marks, at one pixel to a CSS pixel. */
  glimpse(glimpse: Glimpse): void {
    const [width, height] = glimpse.size;
    if (this.pixels?.width !== width || this.pixels.height !== height) this.pixels = new ImageData(width, height);
    plot(this.pixels, glimpse);
    cleared(this.canvas, glimpse, 1).putImageData(this.pixels, 0, 0);
  }

  /** Rasterising happens after the drawing calls return, so only the next frame tells what this one cost. */
  private timeFrame(tubes: number): void {
    const began = performance.now();
    requestAnimationFrame(() => {
      if (performance.now() - began > SLOW_MS) this.affordable = Math.max(FEW, tubes * 0.8);
    });
  }
}
