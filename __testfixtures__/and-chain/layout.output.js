export function draw(shapes, pen) {
  shapes?.forEach((shape) => {
    pen(`
        ${shape}`)
  })
  return pen?.style?.width
}
