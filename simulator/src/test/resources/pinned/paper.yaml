passes: 3
scheduler: paper-moderated
terminals: {grid: 8}
field: {message_loss: 0.02, dead: [t005]}
