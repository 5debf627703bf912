export function draw(shapes, pen) {
  shapes &&
    shapes.forEach((shape) => {
      pen(`
        ${shape}`)
    })
  return (
    pen &&
    pen.style &&
    pen.style.width
  )
}
