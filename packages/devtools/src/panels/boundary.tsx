import { Component, type ReactNode } from 'react'
import { messageOf } from '../store/store'

/** Keeps the other tabs working when one cannot read the world, as after `dispose`. */
export class Boundary extends Component<{ children: ReactNode }, { message?: string }> {
  override state: { message?: string } = {}

  static getDerivedStateFromError(error: unknown) {
    return { message: messageOf(error) }
  }

  override render() {
    const { message } = this.state
    return message === undefined ? (
      this.props.children
    ) : (
      <p className="section-body error" role="alert">
        {message}
      </p>
    )
  }
}
